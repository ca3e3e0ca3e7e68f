apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: longpole-redis
spec:
  replicas: 6
  serviceName: longpole-redis
  podManagementPolicy: Parallel
  # Time for a synchronisation before an update stops the next node.
  minReadySeconds: 30
  selector:
    matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: redis}
  template:
    metadata:
      labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: redis}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: redis}
      containers:
        - name: redis
          image: redis:7.4
          command: [bash, /etc/redis/start-node.sh]
          lifecycle:
            preStop:
              exec:
                command: [bash, /etc/redis/stop-node.sh]
          ports:
            - {name: redis, containerPort: 6379}
            - {name: bus, containerPort: 16379}
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: {name: longpole-secrets, key: REDIS_PASSWORD}
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
          resources:
            requests: {cpu: 500m, memory: 3Gi}
            limits: {cpu: "2", memory: 3Gi}
          # The port is open while the log is still being loaded.
          readinessProbe:
            exec:
              command: [bash, -c, "redis-cli ping | grep -q PONG"]
            timeoutSeconds: 5
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/redis, readOnly: true}
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: config
          configMap: {name: longpole-redis}
        - name: tmp
          emptyDir: {medium: Memory, sizeLimit: 1Mi}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 5Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: longpole-redis
  labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: redis}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: longpole-redis
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: redis}
