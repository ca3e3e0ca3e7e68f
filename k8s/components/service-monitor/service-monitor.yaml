apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: longpole
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: longpole}
    matchExpressions:
      - {key: app.kubernetes.io/component, operator: In, values: [broker, manager]}
  endpoints:
    - {port: http, path: /q/metrics, interval: 15s}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longpole-monitoring
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: longpole}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports:
        - {port: 8080}
        - {port: 8081}
