apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "longpole.metadata" (list . "settings" "") | nindent 2 }}
data:
  {{- include "longpole.files" . | nindent 2 }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "longpole.metadata" (list . "environment" "") | nindent 2 }}
data:
  {{- include "longpole.environment" . | trim | nindent 2 }}
