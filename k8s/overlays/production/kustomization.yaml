# Your resources, on a Redis that runs elsewhere. Change the images, the Redis URL, longpole.yaml and egress.yaml.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: longpole

resources:
  - namespace.yaml
  - ../../base
  - egress.yaml

# With the Prometheus Operator:
# components:
#   - ../../components/service-monitor

images:
  - {name: localhost/longpole-broker, newName: registry.example/longpole-broker, newTag: 0.1.0}
  - {name: localhost/longpole-manager, newName: registry.example/longpole-manager, newTag: 0.1.0}

# The autoscaler's minimum, from the first second. Each apply sets this count again, so leave it to the autoscaler before you
# need more brokers: see "Production" in docs/deploy.md.
replicas:
  - {name: longpole-broker, count: 3}

configMapGenerator:
  - name: longpole-settings
    files: [longpole.yaml]
  - name: longpole-environment
    literals:
      - LONGPOLE_REDIS_MODE=standalone
      - LONGPOLE_REDIS_URL=rediss://redis.example:6379

patches:
  - target: {kind: HorizontalPodAutoscaler}
    patch: |-
      - {op: replace, path: /spec/minReplicas, value: 3}
  - target: {kind: Deployment, name: longpole-manager}
    patch: |-
      - {op: replace, path: /spec/template/spec/containers/0/resources/requests/memory, value: 3Gi}
      - {op: replace, path: /spec/template/spec/containers/0/resources/limits/memory, value: 3Gi}
      # One manager holds all shards while the other is replaced, so a rollout needs no room for a third.
      - {op: add, path: /spec/strategy, value: {rollingUpdate: {maxUnavailable: 1, maxSurge: 0}}}
