# A second coordinator. Turn it on under 'components' in ../kustomization.yaml.
# Pod coordinator-0 is the coordinator called 'coordinator', and pod coordinator-1 is 'coordinator-2'.
# Each has a Service of that name, since nodes and clients must be able to reach each by itself.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - resources.yaml
# One patch to a file, since kubectl 1.28 to 1.30 reject several.
patches:
  - path: coordinator-service.yaml
  - path: coordinator.yaml
  - path: edge.yaml
  - path: bench.yaml
