# Longpole's pods reach each other and DNS. All else is closed until a policy opens it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longpole
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: longpole}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: longpole}
  egress:
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: longpole}
    - ports:
        - {protocol: UDP, port: 53}
        - {protocol: TCP, port: 53}
---
# /search is open unless API keys are set, so a namespace must be labelled to use it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longpole-clients
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: broker}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {longpole-client: "true"}
      ports:
        - {port: 8080}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longpole-admins
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: longpole, app.kubernetes.io/component: manager}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {longpole-admin: "true"}
      ports:
        - {port: 8081}
