# The demo overlay, with the changes that podman needs. Used by ../k8s-demo.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - ../../k8s/overlays/demo

images:
  - {name: redis, newName: localhost/base-redis, newTag: ci}

patches:
  # Podman 4 knows no Job, so this one becomes its Pod.
  - target: {kind: Job}
    options: {allowKindChange: true}
    patch: |-
      - {op: replace, path: /apiVersion, value: v1}
      - {op: replace, path: /kind, value: Pod}
      - {op: move, from: /spec/template/spec, path: /pod}
      - {op: remove, path: /spec}
      - {op: move, from: /pod, path: /spec}
  # It takes a declared port for one to publish, which it cannot do on a shared loopback.
  - target: {kind: Deployment}
    patch: |-
      - {op: remove, path: /spec/template/spec/containers/0/ports}
  # It cannot read back a Secret that it was given as YAML, so the script creates this one too.
  - target: {kind: Secret}
    patch: |-
      {$patch: delete, apiVersion: v1, kind: Secret, metadata: {name: any}}
