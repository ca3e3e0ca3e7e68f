apiVersion: v2
name: longpole
description: A meta-search broker with a cost-aware cache in Redis
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.25.0-0"
keywords: [search, meta-search, cache, redis]
