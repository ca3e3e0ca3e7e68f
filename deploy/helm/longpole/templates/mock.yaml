{{- if include "longpole.hasMock" . }}
{{- $env := list (dict "name" "QUARKUS_SHUTDOWN_TIMEOUT" "value" "10s") -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "longpole.metadata" (list . "mock" "mock") | nindent 2 }}
spec:
  replicas: 1
  selector:
    matchLabels:
      {{- include "longpole.selector" (list . "mock") | nindent 6 }}
  template:
    metadata:
      {{- include "longpole.podMetadata" (list . "mock" .Values.mock) | nindent 6 }}
    spec:
      {{- include "longpole.podOptions" (list . .Values.mock) | nindent 6 }}
      securityContext:
        {{- include "longpole.podSecurity" . | nindent 8 }}
      containers:
        - {{ include "longpole.container" (list . "mock" 8082 $env) | indent 10 | trim }}
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            timeoutSeconds: 10
            failureThreshold: 6
      volumes:
        {{- include "longpole.volumes" (list . .Values.mock "64Mi") | nindent 8 }}
{{- end }}
