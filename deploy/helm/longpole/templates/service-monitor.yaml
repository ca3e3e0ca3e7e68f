{{- with .Values.serviceMonitor }}
{{- if .enabled -}}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- merge (include "longpole.metadata" (list $ "" "") | fromYaml) (pick . "labels") | toYaml | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "longpole.selector" (list $ "") | nindent 6 }}
    matchExpressions:
      - {key: app.kubernetes.io/component, operator: In, values: [broker, manager]}
  endpoints:
    - {port: http, path: /q/metrics, interval: {{ quote .interval }}}
{{- end }}
{{- end }}
