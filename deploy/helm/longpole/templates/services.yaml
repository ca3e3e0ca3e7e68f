{{- $ports := dict "broker" 8080 "manager" 8081 }}
{{- if include "longpole.hasMock" . }}
{{- $_ := set $ports "mock" 8082 }}
{{- end }}
{{- range $component, $port := $ports }}
{{- $service := (get $.Values $component).service | default dict }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "longpole.metadata" (list $ $component $component) | nindent 2 }}
  {{- with $service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- if has $service.type (list "NodePort" "LoadBalancer") }}
  type: {{ $service.type }}
  {{- end }}
  selector:
    {{- include "longpole.selector" (list $ $component) | nindent 4 }}
  ports:
    - {name: http, port: {{ $port }}, targetPort: http}
{{- end }}
