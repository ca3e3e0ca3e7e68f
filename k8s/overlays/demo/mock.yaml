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
          resources:
            requests: {cpu: 100m, memory: 384Mi}
            limits: {cpu: "1", memory: 384Mi}
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 2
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
