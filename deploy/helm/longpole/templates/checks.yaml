{{- /* Refuses values that the schema cannot, or not in plain words. */ -}}
{{- if contains "@" .Values.redis.url }}
{{- fail "redis.url holds a login, which would be kept in a ConfigMap; use redis.password.existingSecret, and redis.user in the settings" }}
{{- end }}
{{- if and (has .Values.redis.mode (list "sentinel" "cluster")) (not .Values.redis.url) }}
{{- fail (printf "redis.mode is %s, but the bundled Redis is one server; set redis.url" .Values.redis.mode) }}
{{- end }}
{{- if hasKey .Values.files "longpole.yaml" }}
{{- fail "files holds longpole.yaml; give that as settings" }}
{{- end }}
{{- if and .Values.test.apiKeyVariable (not .Values.existingSecrets) }}
{{- fail "test.apiKeyVariable is set, but existingSecrets is empty" }}
{{- end }}
{{- with .Values.broker.autoscaling }}
{{- if and .enabled (gt (int .minReplicas) (int .maxReplicas)) }}
{{- fail "broker.autoscaling.minReplicas is over maxReplicas" }}
{{- end }}
{{- end }}

{{- /* The services check the settings. These are the cases in which the chart would overrule or undermine them. */ -}}
{{- $settings := get (fromYaml .Values.settings) "longpole" }}
{{- if and (kindIs "map" $settings) (not .Values.redis.url) }}
{{- if kindIs "map" $settings.redis }}
{{- if or $settings.redis.url $settings.redis.user (has $settings.redis.mode (list "sentinel" "cluster")) }}
{{- fail "the settings name a Redis, by its url, user or mode, which the bundled one would replace; set redis.url to it, or take it out of the settings" }}
{{- end }}
{{- end }}
{{- $clients := dict }}
{{- if kindIs "map" $settings.search }}
{{- $clients = $settings.search.clients }}
{{- end }}
{{- range $section := list $settings.resources $clients }}
{{- if and (kindIs "map" $section) (not $.Values.redis.bundled.persistence.enabled) }}
{{- range $name, $entry := $section }}
{{- if and (kindIs "map" $entry) $entry.budget }}
{{- fail (printf "%s has a budget, and Redis would forget what was spent; set redis.bundled.persistence.enabled" $name) }}
{{- end }}
{{- end }}
{{- end }}
{{- end }}
{{- end }}
