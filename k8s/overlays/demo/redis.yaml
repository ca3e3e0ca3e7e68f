apiVersion: apps/v1
kind: Deployment
metadata:
  name: longpole-redis
spec:
  replicas: 1
  # Two at once would be two caches behind one address.
  strategy: {type: Recreate}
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
      containers:
        - name: redis
          image: redis:7.4
          command: [redis-server, --maxmemory, 128mb, --maxmemory-policy, noeviction, --save, "", --protected-mode, "no"]
          ports:
            - {name: redis, containerPort: 6379}
          resources:
            requests: {cpu: 100m, memory: 192Mi}
            limits: {cpu: "1", memory: 192Mi}
          readinessProbe:
            tcpSocket: {port: redis}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
---
apiVersion: v1
kind: Service
metadata:
  name: longpole-redis
  labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: redis}
spec:
  selector: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
