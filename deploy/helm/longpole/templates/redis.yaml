{{- if not .Values.redis.url }}
{{- $redis := .Values.redis.bundled -}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "longpole.metadata" (list . "redis" "redis") | nindent 2 }}
spec:
  replicas: 1
  serviceName: {{ include "longpole.name" . }}-redis
  selector:
    matchLabels:
      {{- include "longpole.selector" (list . "redis") | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "longpole.podLabels" (list . "redis" $redis) | nindent 8 }}
      {{- with $redis.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      {{- include "longpole.podOptions" (list . $redis) | nindent 6 }}
      securityContext:
        {{- include "longpole.podSecurity" . | nindent 8 }}
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
      containers:
        - name: redis
          image: {{ quote $redis.image }}
          # The manager evicts, so Redis must not.
          command:
            - redis-server
            - --requirepass
            - $(REDISCLI_AUTH)
            - --maxmemory
            - {{ quote $redis.maxMemory }}
            - --maxmemory-policy
            - noeviction
            - --dir
            - /data
            - --appendonly
            - {{ ternary "yes" "no" $redis.persistence.enabled | quote }}
            - --save
            - ""
          ports:
            - {name: redis, containerPort: 6379}
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef:
                  name: {{ include "longpole.redisSecret" . | quote }}
                  key: {{ quote .Values.redis.password.key }}
          resources:
            {{- toYaml $redis.resources | nindent 12 }}
          # The port is open while the log is still being loaded.
          readinessProbe:
            exec:
              command: [sh, -c, "redis-cli ping | grep -q PONG"]
            periodSeconds: 2
            timeoutSeconds: 5
          securityContext:
            {{- include "longpole.containerSecurity" . | nindent 12 }}
          volumeMounts:
            - {name: data, mountPath: /data}
  {{- if not $redis.persistence.enabled }}
      volumes:
        - {name: data, emptyDir: {}}
  {{- else }}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $redis.persistence.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: {storage: {{ quote $redis.persistence.size }}}
  {{- end }}
---
# It is not headless, so that its address outlasts the pod's.
apiVersion: v1
kind: Service
metadata:
  {{- include "longpole.metadata" (list . "redis" "redis") | nindent 2 }}
spec:
  selector:
    {{- include "longpole.selector" (list . "redis") | nindent 4 }}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
{{- end }}
