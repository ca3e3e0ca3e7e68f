apiVersion: v1
kind: Pod
metadata:
  {{- include "longpole.metadata" (list . "test" "test") | nindent 2 }}
  annotations:
    helm.sh/hook: test
    # It stays after a run, for helm test --logs.
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "longpole.podOptions" (list . .Values.broker) | nindent 2 }}
  securityContext:
    {{- include "longpole.podSecurity" . | nindent 4 }}
  restartPolicy: Never
  containers:
    - name: test
      {{- include "longpole.image" (list . "broker") | nindent 6 }}
      command:
        - bash
        - -c
        - |
          {{- .Files.Get "files/test.sh" | trim | nindent 10 }}
      {{- if .Values.test.apiKeyVariable }}
      envFrom:
        {{- range .Values.existingSecrets }}
        - secretRef: {name: {{ quote . }}}
        {{- end }}
      {{- end }}
      env:
        - {name: NAME, value: {{ include "longpole.name" . | quote }}}
        - {name: QUERY, value: {{ .Values.test.query | default (ternary "red shoes" "" (empty .Values.settings)) | urlquery | quote }}}
        - {name: KEY_VARIABLE, value: {{ quote .Values.test.apiKeyVariable }}}
        - name: ADMIN_TOKEN
          valueFrom:
            secretKeyRef:
              name: {{ include "longpole.adminSecret" . | quote }}
              key: {{ quote .Values.adminToken.key }}
      resources:
        requests: {cpu: 10m, memory: 32Mi}
        limits: {cpu: 500m, memory: 32Mi}
      securityContext:
        {{- include "longpole.containerSecurity" . | nindent 8 }}
