{{- $env := list (dict "name" "QUARKUS_SHUTDOWN_DELAY" "value" "3s") -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "longpole.metadata" (list . "broker" "broker") | nindent 2 }}
spec:
  {{- if not .Values.broker.autoscaling.enabled }}
  replicas: {{ int .Values.broker.replicas }}
  {{- end }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 25%}
  selector:
    matchLabels:
      {{- include "longpole.selector" (list . "broker") | nindent 6 }}
  template:
    metadata:
      {{- include "longpole.podMetadata" (list . "broker" .Values.broker) | nindent 6 }}
    spec:
      {{- include "longpole.podOptions" (list . .Values.broker) | nindent 6 }}
      securityContext:
        {{- include "longpole.podSecurity" . | nindent 8 }}
      topologySpreadConstraints:
        {{- include "longpole.spread" (list . "broker") | nindent 8 }}
      terminationGracePeriodSeconds: 30
      containers:
        - {{ include "longpole.container" (list . "broker" 8080 $env) | indent 10 | trim }}
          {{- include "longpole.probes" . | nindent 10 }}
      volumes:
        {{- include "longpole.volumes" (list . .Values.broker "64Mi") | nindent 8 }}
