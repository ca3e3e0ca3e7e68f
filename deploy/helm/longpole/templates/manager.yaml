{{- $reference := dict "secretKeyRef" (dict "name" (include "longpole.adminSecret" .) "key" .Values.adminToken.key) }}
{{- $env := list (dict "name" "LONGPOLE_ADMIN_TOKEN" "valueFrom" $reference) -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "longpole.metadata" (list . "manager" "manager") | nindent 2 }}
spec:
  replicas: {{ int .Values.manager.replicas }}
  selector:
    matchLabels:
      {{- include "longpole.selector" (list . "manager") | nindent 6 }}
  template:
    metadata:
      {{- include "longpole.podMetadata" (list . "manager" .Values.manager) | nindent 6 }}
    spec:
      {{- include "longpole.podOptions" (list . .Values.manager) | nindent 6 }}
      securityContext:
        {{- include "longpole.podSecurity" . | nindent 8 }}
      topologySpreadConstraints:
        {{- include "longpole.spread" (list . "manager") | nindent 8 }}
      terminationGracePeriodSeconds: 30
      containers:
        - {{ include "longpole.container" (list . "manager" 8081 $env) | indent 10 | trim }}
          {{- include "longpole.probes" . | nindent 10 }}
      volumes:
        {{- include "longpole.volumes" (list . .Values.manager "512Mi") | nindent 8 }}
