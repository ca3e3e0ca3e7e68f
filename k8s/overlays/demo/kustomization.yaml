# Mock resources, two brokers that share one Redis, and the template of a Job that replays a generated log.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: longpole-demo

resources:
  - namespace.yaml
  - ../../base
  - redis.yaml
  - mock.yaml
  - replay.yaml

configMapGenerator:
  - name: longpole-settings
    files: [longpole.yaml]
  - name: longpole-environment
    literals:
      - LONGPOLE_REDIS_URL=redis://longpole-redis:6379
      - LONGPOLE_MOCK_URL=http://longpole-mock:8082

# Mock resources have no keys, and this Redis has no password.
secretGenerator:
  - name: longpole-secrets

replicas:
  - {name: longpole-broker, count: 2}
  - {name: longpole-manager, count: 1}

patches:
  - target: {kind: HorizontalPodAutoscaler}
    patch: |-
      - {op: replace, path: /spec/maxReplicas, value: 3}
