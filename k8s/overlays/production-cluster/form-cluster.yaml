apiVersion: batch/v1
kind: Job
metadata:
  name: longpole-form-cluster
spec:
  # A Job cannot be changed, so it must be gone before the next apply.
  ttlSecondsAfterFinished: 60
  template:
    metadata:
      labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: form-cluster}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      restartPolicy: OnFailure
      containers:
        - name: form-cluster
          image: redis:7.4
          command: [bash, /etc/redis/form-cluster.sh]
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: {name: longpole-secrets, key: REDIS_PASSWORD}
          resources:
            requests: {cpu: 50m, memory: 64Mi}
            limits: {cpu: 500m, memory: 64Mi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/redis, readOnly: true}
      volumes:
        - name: config
          configMap: {name: longpole-redis}
