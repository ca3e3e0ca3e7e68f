{{- $keys := dict }}
{{- if not .Values.adminToken.existingSecret }}
{{- $_ := set $keys "admin" .Values.adminToken.key }}
{{- end }}
{{- if not (or .Values.redis.url .Values.redis.password.existingSecret) }}
{{- $_ := set $keys "redis" .Values.redis.password.key }}
{{- end }}
{{- range $suffix, $key := $keys }}
{{- /* Running pods have the present value, so an upgrade keeps it. */}}
{{- $present := lookup "v1" "Secret" $.Release.Namespace (printf "%s-%s" (include "longpole.name" $) $suffix) }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "longpole.metadata" (list $ $suffix "") | nindent 2 }}
data:
  {{ quote $key }}: {{ dig "data" $key (randAlphaNum 48 | b64enc) $present | quote }}
{{- end }}
