apiVersion: v1
kind: Namespace
metadata:
  name: longpole
  labels:
    pod-security.kubernetes.io/enforce: restricted
