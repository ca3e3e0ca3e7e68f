# The pod from which the test searches. The labels let it through the network policies.
apiVersion: v1
kind: Pod
metadata:
  name: client
  labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/instance: longpole, app.kubernetes.io/component: client}
spec:
  restartPolicy: Never
  terminationGracePeriodSeconds: 0
  securityContext:
    runAsNonRoot: true
    seccompProfile: {type: RuntimeDefault}
  containers:
    - name: client
      image: CLI_IMAGE
      command: [sleep, "1800"]
      env:
        # Many short JVMs share the node with what is tested.
        - {name: JAVA_OPTS, value: -Xmx128m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC}
      securityContext:
        allowPrivilegeEscalation: false
        capabilities: {drop: [ALL]}
      volumeMounts:
        - {name: scripts, mountPath: /scripts}
  volumes:
    - name: scripts
      configMap: {name: client}
