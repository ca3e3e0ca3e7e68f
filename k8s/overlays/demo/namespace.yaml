apiVersion: v1
kind: Namespace
metadata:
  name: longpole-demo
  labels:
    pod-security.kubernetes.io/enforce: restricted
