apiVersion: apps/v1
kind: Deployment
metadata:
  name: longpole-manager
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: manager}
  template:
    metadata:
      labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: manager}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: manager}
      # Five seconds for the Service to stop sending, then time to save what the policy has learned.
      terminationGracePeriodSeconds: 30
      containers:
        - name: manager
          image: localhost/longpole-manager:local
          ports:
            - {name: http, containerPort: 8081}
          envFrom:
            - configMapRef: {name: longpole-environment}
            - secretRef: {name: longpole-secrets}
          env:
            - name: LONGPOLE_ADMIN_TOKEN
              valueFrom:
                secretKeyRef: {name: longpole-admin, key: token}
          resources:
            requests: {cpu: 100m, memory: 1Gi}
            limits: {cpu: "2", memory: 1Gi}
          startupProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 1
            failureThreshold: 300
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            preStop:
              exec: {command: [sleep, "5"]}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: settings, mountPath: /etc/longpole, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: settings
          configMap: {name: longpole-settings}
        - name: tmp
          # Logs that are uploaded for a what-if wait here.
          emptyDir: {sizeLimit: 512Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: longpole-manager
  labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: manager}
spec:
  selector: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: manager}
  ports:
    - {name: http, port: 8081, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: longpole-manager
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: manager}
