{{/* Short enough for the StatefulSet's name to fit, with a hash, in a label. */}}
{{- define "longpole.name" -}}
{{- $usual := ternary .Release.Name (printf "%s-longpole" .Release.Name) (contains "longpole" .Release.Name) -}}
{{- .Values.fullnameOverride | default $usual | trunc 46 | trimSuffix "-" -}}
{{- end }}

{{/* The labels that select pods. It takes the root, and a component or "" for all of them. */}}
{{- define "longpole.selector" -}}
app.kubernetes.io/name: longpole
app.kubernetes.io/instance: {{ (index . 0).Release.Name | quote }}
{{- with index . 1 }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end }}

{{/* An object's name, namespace and labels. It takes the root, the end of the name, and the component. */}}
{{- define "longpole.metadata" -}}
{{- $ := index . 0 -}}
name: {{ list (include "longpole.name" $) (index . 1) | compact | join "-" | quote }}
namespace: {{ $.Release.Namespace | quote }}
labels:
  {{- include "longpole.selector" (list $ (index . 2)) | nindent 2 }}
  app.kubernetes.io/version: {{ $.Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ $.Release.Service }}
  helm.sh/chart: {{ printf "%s-%s" $.Chart.Name $.Chart.Version | replace "+" "_" }}
{{- end }}

{{- define "longpole.adminSecret" -}}
{{ .Values.adminToken.existingSecret | default (printf "%s-admin" (include "longpole.name" .)) }}
{{- end }}

{{/* Empty for a Redis of the user's own that has no Secret. */}}
{{- define "longpole.redisSecret" -}}
{{- if .Values.redis.password.existingSecret -}}
{{ .Values.redis.password.existingSecret }}
{{- else if not .Values.redis.url -}}
{{ include "longpole.name" . }}-redis
{{- end -}}
{{- end }}

{{/* The mock service runs when it is asked for, or when a mock resource has no other to call. */}}
{{- define "longpole.hasMock" -}}
{{- $isNeeded := or .Values.mock.enabled (not .Values.settings) }}
{{- $settings := get (fromYaml .Values.settings) "longpole" }}
{{- if and (kindIs "map" $settings) (kindIs "map" $settings.resources) (not (get $settings "mock-url")) (not .Values.env.LONGPOLE_MOCK_URL) }}
{{- range $settings.resources }}
{{- if and (kindIs "map" .) (eq (toString .type) "mock") (not .url) }}
{{- $isNeeded = true }}
{{- end }}
{{- end }}
{{- end }}
{{- if $isNeeded }}true{{ end }}
{{- end }}
