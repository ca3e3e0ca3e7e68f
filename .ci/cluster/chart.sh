# shellcheck shell=bash disable=SC2154
# How cluster-test installs the Helm chart.

# deploy TAG: installs or upgrades, with the settings in $work/longpole.yaml.
deploy() {
  local is_native=false
  [[ $1 != *-native ]] || is_native=true
  helm upgrade --install longpole deploy/helm/longpole --namespace "$namespace" \
    --set-file "settings=$work/longpole.yaml" --set-string "test.query=red shoes,env.JAVA_TOOL_OPTIONS=$java_options" \
    --set-string "image.prefix=$prefix,image.tag=${1%-native},redis.bundled.image=$redis_image" \
    --set "image.native=$is_native,mock.enabled=true,manager.replicas=1" \
    --set "redis.bundled.persistence.enabled=$is_persistent" "${flags[@]}" >/dev/null
}

roll_back() {
  helm rollback longpole --namespace "$namespace" >/dev/null
}

self_test() {
  helm test longpole --namespace "$namespace" --timeout "${patience}s" >/dev/null
  k logs longpole-test
}

is_persistent=$(kubectl get storageclasses --output json |
  jq 'any(.items[].metadata.annotations; .["storageclass.kubernetes.io/is-default-class"] == "true")')
$is_persistent || echo "The cluster has no default StorageClass, so Redis's persistence is not tested."
