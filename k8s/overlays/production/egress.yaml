# Brokers call resources over HTTPS. Add the port of any that listens elsewhere.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longpole-resources
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: broker}
  policyTypes: [Egress]
  egress:
    - ports:
        - {port: 443}
---
# Redis and its Sentinels. Add a "to" with their addresses.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longpole-external-redis
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: longpole}
  policyTypes: [Egress]
  egress:
    - ports:
        - {port: 6379}
        - {port: 26379}
