{{- range list "broker" "manager" }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "longpole.metadata" (list $ . .) | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "longpole.selector" (list $ .) | nindent 6 }}
{{- end }}
