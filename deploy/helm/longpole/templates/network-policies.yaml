{{- $policy := .Values.networkPolicy }}
{{- if $policy.enabled -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "longpole.metadata" (list . "" "") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "longpole.selector" (list . "") | nindent 6 }}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              {{- include "longpole.selector" (list . "") | nindent 14 }}
  egress:
    - to:
        - podSelector:
            matchLabels:
              {{- include "longpole.selector" (list . "") | nindent 14 }}
    - ports:
        - {protocol: UDP, port: 53}
        - {protocol: TCP, port: 53}
    {{- with $policy.extraEgress }}
    {{- toYaml . | nindent 4 }}
    {{- end }}

{{- /* A rule with an empty list would allow everything, so an empty list gets no policy. */}}
{{- $clients := dict "name" "clients" "component" "broker" "from" $policy.clients "ports" (list 8080) }}
{{- $admins := dict "name" "admins" "component" "manager" "from" $policy.admins "ports" (list 8081) }}
{{- $openings := list }}
{{- range list $clients $admins }}
{{- if .from }}
{{- $openings = append $openings . }}
{{- end }}
{{- end }}
{{- if .Values.serviceMonitor.enabled }}
{{- $namespace := dict "matchLabels" (dict "kubernetes.io/metadata.name" .Values.serviceMonitor.prometheusNamespace) }}
{{- $from := list (dict "namespaceSelector" $namespace) }}
{{- $openings = append $openings (dict "name" "monitoring" "component" "" "from" $from "ports" (list 8080 8081)) }}
{{- end }}
{{- if $policy.resourcePorts }}
{{- $openings = append $openings (dict "name" "resources" "component" "broker" "ports" $policy.resourcePorts) }}
{{- end }}
{{- if and .Values.redis.url $policy.redisPorts }}
{{- $ports := list }}
{{- range concat $policy.redisPorts (regexFindAll ":[0-9]+ *(/|,|$)" .Values.redis.url -1) }}
{{- $ports = append $ports (toString . | trimAll ":/, " | int) }}
{{- end }}
{{- $openings = append $openings (dict "name" "external-redis" "component" "" "ports" (uniq $ports)) }}
{{- end }}

{{- range $openings }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "longpole.metadata" (list $ .name .component) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "longpole.selector" (list $ .component) | nindent 6 }}
  {{- if .from }}
  policyTypes: [Ingress]
  ingress:
    - from:
        {{- toYaml .from | nindent 8 }}
      ports:
  {{- else }}
  policyTypes: [Egress]
  egress:
    - ports:
  {{- end }}
        {{- range .ports }}
        - {port: {{ int . }}}
        {{- end }}
{{- end }}
{{- end }}
