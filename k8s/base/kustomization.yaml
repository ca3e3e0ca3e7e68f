# Brokers and managers. An overlay adds Redis, the settings (longpole-settings) and the addresses (longpole-environment).
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - broker.yaml
  - manager.yaml
  - network-policies.yaml
