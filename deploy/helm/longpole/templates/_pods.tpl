{{/* What the pods have in common. ChartDriftIT keeps it equal to k8s/base, whose comments give the reasons. */}}

{{/* Takes the root, the component, and its values. */}}
{{- define "longpole.podLabels" -}}
{{- $selector := include "longpole.selector" (list (index . 0) (index . 1)) | fromYaml -}}
{{ merge $selector ((index . 2).podLabels | default dict) | toYaml }}
{{- end }}

{{/* The head of a service's pod template. A change of its checksum restarts the pods. Takes the same. */}}
{{- define "longpole.podMetadata" -}}
{{- $ := index . 0 -}}
{{- $checksum := print (include "longpole.files" $) (include "longpole.environment" $) | sha256sum -}}
labels:
  {{- include "longpole.podLabels" . | nindent 2 }}
annotations:
  {{- merge (dict "checksum/settings" $checksum) ((index . 2).podAnnotations | default dict) | toYaml | nindent 2 }}
{{- end }}

{{/* Takes the root and a component's values. */}}
{{- define "longpole.podOptions" -}}
automountServiceAccountToken: false
enableServiceLinks: false
{{- with (index . 0).Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- range $field, $value := pick (index . 1) "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
{{- if $value }}
{{ dict $field $value | toYaml }}
{{- end }}
{{- end }}
{{- end }}

{{- define "longpole.podSecurity" -}}
runAsNonRoot: true
seccompProfile: {type: RuntimeDefault}
{{- end }}

{{- define "longpole.containerSecurity" -}}
readOnlyRootFilesystem: true
allowPrivilegeEscalation: false
capabilities: {drop: [ALL]}
{{- end }}

{{/* Takes the root and the component. */}}
{{- define "longpole.spread" -}}
- topologyKey: kubernetes.io/hostname
  maxSkew: 1
  whenUnsatisfiable: ScheduleAnyway
  labelSelector:
    matchLabels:
      {{- include "longpole.selector" . | nindent 6 }}
{{- end }}

{{/* Takes the root and the component. */}}
{{- define "longpole.image" -}}
{{- $image := (index . 0).Values.image -}}
image: {{ printf "%s-%s:%s%s" $image.prefix (index . 1) $image.tag (ternary "-native" "" $image.native) | quote }}
{{- with $image.pullPolicy }}
imagePullPolicy: {{ . }}
{{- end }}
{{- end }}

{{/* A service's container, but for its later probes. Takes the root, the component, its port, and variables of its own. */}}
{{- define "longpole.container" -}}
{{- $ := index . 0 -}}
{{- $component := index . 1 -}}
{{- $values := get $.Values $component -}}
{{- $env := index . 3 -}}
{{- with include "longpole.redisSecret" $ -}}
{{- $reference := dict "secretKeyRef" (dict "name" . "key" $.Values.redis.password.key) -}}
{{- $env = append $env (dict "name" "LONGPOLE_REDIS_PASSWORD" "valueFrom" $reference) -}}
{{- end -}}
name: {{ $component }}
{{ include "longpole.image" (list $ $component) }}
{{- with $values.args }}
args: {{ toJson . }}
{{- end }}
ports:
  - {name: http, containerPort: {{ index . 2 }}}
envFrom:
  - configMapRef: {name: {{ include "longpole.name" $ }}-environment}
  {{- range $.Values.existingSecrets }}
  - secretRef: {name: {{ quote . }}}
  {{- end }}
{{- with concat $env ($values.extraEnv | default list) }}
env:
  {{- range . }}
  - {{ toJson . }}
  {{- end }}
{{- end }}
resources:
  {{- toYaml $values.resources | nindent 2 }}
startupProbe:
  httpGet: {path: /q/health/ready, port: http}
  periodSeconds: 1
  failureThreshold: 300
lifecycle:
  preStop:
    exec: {command: [sleep, "5"]}
securityContext:
  {{- include "longpole.containerSecurity" $ | nindent 2 }}
volumeMounts:
  - {name: settings, mountPath: /etc/longpole, readOnly: true}
  - {name: tmp, mountPath: /tmp}
  {{- with $values.extraVolumeMounts }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

{{- define "longpole.probes" -}}
readinessProbe:
  httpGet: {path: /q/health/ready, port: http}
  periodSeconds: 5
  timeoutSeconds: 3
livenessProbe:
  httpGet: {path: /q/health/live, port: http}
  timeoutSeconds: 5
  failureThreshold: 6
{{- end }}

{{/* Takes the root, a component's values, and the size of its /tmp. */}}
{{- define "longpole.volumes" -}}
- name: settings
  configMap: {name: {{ include "longpole.name" (index . 0) }}-settings}
- name: tmp
  emptyDir: {sizeLimit: {{ index . 2 }}}
{{- with (index . 1).extraVolumes }}
{{ toYaml . }}
{{- end }}
{{- end }}
