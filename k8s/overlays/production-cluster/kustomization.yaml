# The production overlay, with a Redis Cluster of its own: three primaries, each with a replica.
# It needs a default StorageClass and large nodes: docs/deploy.md has the sizes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: longpole

resources:
  - ../production
  - redis.yaml
  - form-cluster.yaml

configMapGenerator:
  - name: longpole-redis
    files: [redis.conf, start-node.sh, stop-node.sh, form-cluster.sh]
  - name: longpole-environment
    behavior: merge
    literals:
      - LONGPOLE_REDIS_MODE=cluster
      - LONGPOLE_REDIS_URL=redis://longpole-redis-0.longpole-redis:6379,redis://longpole-redis-1.longpole-redis:6379,redis://longpole-redis-2.longpole-redis:6379

patches:
  - patch: |-
      $patch: delete
      apiVersion: networking.k8s.io/v1
      kind: NetworkPolicy
      metadata: {name: longpole-external-redis, namespace: longpole}
