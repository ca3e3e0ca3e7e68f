{{/* The data of the two ConfigMaps. JSON strings carry any text through Helm and YAML unchanged. */}}

{{- define "longpole.files" -}}
longpole.yaml: {{ .Values.settings | default (.Files.Get "files/demo.yaml") | toJson }}
{{- range $name, $text := .Values.files }}
{{ toJson $name }}: {{ toJson $text }}
{{- end }}
{{- end }}

{{- define "longpole.environment" -}}
{{- $name := include "longpole.name" . -}}
{{- $env := dict "LONGPOLE_REDIS_URL" (.Values.redis.url | default (printf "redis://%s-redis:6379" $name)) -}}
{{- with .Values.redis.mode -}}
{{- $_ := set $env "LONGPOLE_REDIS_MODE" . -}}
{{- end -}}
{{- if include "longpole.hasMock" . -}}
{{- $_ := set $env "LONGPOLE_MOCK_URL" (printf "http://%s-mock:8082" $name) -}}
{{- end -}}
{{- if .Values.ingress.enabled -}}
{{- /* So that /opensearch.xml and feeds name the public address. */ -}}
{{- $_ := set $env "QUARKUS_HTTP_PROXY_PROXY_ADDRESS_FORWARDING" "true" -}}
{{- end -}}
{{- range $variable, $text := mergeOverwrite $env .Values.env }}
{{ toJson $variable }}: {{ toJson $text }}
{{- end }}
{{- end }}
