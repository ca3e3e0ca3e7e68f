apiVersion: apps/v1
kind: Deployment
metadata:
  name: longpole-mock
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: mock}
  template:
    metadata:
      labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: mock}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: mock
          image: localhost/longpole-mock:local
          ports:
            - {name: http, containerPort: 8082}
          envFrom:
            - configMapRef: {name: longpole-environment}
            - secretRef: {name: longpole-secrets}
          env:
            # When it stops, it first answers the calls that it has taken.
            - {name: QUARKUS_SHUTDOWN_TIMEOUT, value: 10s}
          resources:
            requests: {cpu: 100m, memory: 384Mi}
            limits: {cpu: "1", memory: 384Mi}
          startupProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 1
            failureThreshold: 300
          # It is slow to answer under a replay, and while it is not ready every resource is down.
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            timeoutSeconds: 10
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
  name: longpole-mock
  labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: mock}
spec:
  selector: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: mock}
  ports:
    - {name: http, port: 8082, targetPort: http}
