# shellcheck shell=bash disable=SC2154,SC2034
# How cluster-test installs the demo overlay.

# deploy TAG: applies it, with the settings in $work/longpole.yaml.
deploy() {
  local service
  # Kustomize takes no absolute path.
  cp -R k8s "$work"
  cat >"$work/kustomization.yaml" <<END
namespace: $namespace
resources: [k8s/overlays/demo]
configMapGenerator:
  - {name: longpole-settings, behavior: replace, files: [longpole.yaml]}
  - {name: longpole-environment, behavior: merge, literals: ["JAVA_TOOL_OPTIONS=$java_options"]}
images:
  - {name: redis, newName: "${redis_image%:*}", newTag: "${redis_image##*:}"}
END
  for service in broker manager mock cli; do
    echo "  - {name: localhost/longpole-$service, newName: \"$prefix-$service\", newTag: \"$1\"}"
  done >>"$work/kustomization.yaml"
  k apply --kustomize "$work" "${flags[@]}" >/dev/null
  k get secret longpole-admin &>/dev/null ||
    k create secret generic longpole-admin --from-literal "token=$SRANDOM$SRANDOM$SRANDOM" >/dev/null
}

roll_back() {
  deploy "$UPGRADE_FROM"
}

# The demo's own replay takes minutes, so this only has the API server accept its Job.
self_test() {
  k create job longpole-replay --from cronjob/longpole-replay --dry-run=server
}

is_persistent=false
