# A Job cannot be changed, so a second apply with another image would fail. This template can be, and never runs by itself:
#   kubectl -n longpole-demo create job longpole-replay --from=cronjob/longpole-replay
apiVersion: batch/v1
kind: CronJob
metadata:
  name: longpole-replay
spec:
  suspend: true
  schedule: "@hourly"
  jobTemplate:
    spec:
      activeDeadlineSeconds: 900
      template:
        metadata:
          labels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: replay}
        spec:
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            seccompProfile: {type: RuntimeDefault}
          restartPolicy: Never
          containers:
            - name: replay
              image: localhost/longpole-cli:local
              command:
                - bash
                - -ec
                - |
                  for service in "longpole-mock 8082" "longpole-manager 8081" "longpole-broker 8080"; do
                    until bash /opt/longpole/is-ready $service 2>/dev/null; do sleep 1; done
                  done
                  longpole generate --requests 5000 --output log.tsv
                  longpole replay log.tsv --url http://longpole-broker:8080 --concurrency 32
              resources:
                requests: {cpu: 100m, memory: 384Mi}
                limits: {cpu: "1", memory: 384Mi}
              securityContext:
                readOnlyRootFilesystem: true
                allowPrivilegeEscalation: false
                capabilities: {drop: [ALL]}
              volumeMounts:
                - {name: tmp, mountPath: /tmp}
          volumes:
            - name: tmp
              emptyDir: {sizeLimit: 64Mi}
