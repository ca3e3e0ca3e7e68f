# Lets a Prometheus Operator in the namespace "monitoring" scrape brokers and managers.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - service-monitor.yaml
