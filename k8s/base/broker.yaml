apiVersion: apps/v1
kind: Deployment
metadata:
  name: longpole-broker
spec:
  # The autoscaler owns the number of replicas.
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 25%}
  selector:
    matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: broker}
  template:
    metadata:
      labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: broker}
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
            matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: broker}
      # Five seconds for the Service to stop sending, three for clients to reconnect, then up to fifteen for the requests in flight.
      terminationGracePeriodSeconds: 30
      containers:
        - name: broker
          image: localhost/longpole-broker:local
          ports:
            - {name: http, containerPort: 8080}
          envFrom:
            - configMapRef: {name: longpole-environment}
            - secretRef: {name: longpole-secrets}
          env:
            # Kept-alive connections outlast the Service's change. For this long, each reply tells its client to reconnect.
            - {name: QUARKUS_SHUTDOWN_DELAY, value: 3s}
          resources:
            requests: {cpu: 250m, memory: 768Mi}
            limits: {cpu: "2", memory: 768Mi}
          # No probe asks about Redis, since a broker serves without it.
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
          emptyDir: {sizeLimit: 64Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: longpole-broker
  labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: broker}
spec:
  selector: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: broker}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: longpole-broker
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: longpole-broker}
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        # An amount, not a share of the request, which is low so that a small cluster has room for a rollout.
        target: {type: AverageValue, averageValue: 350m}
  behavior:
    # A JVM that has just started is busy compiling, which is no reason to start more.
    scaleUp: {stabilizationWindowSeconds: 60}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: longpole-broker
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: broker}
