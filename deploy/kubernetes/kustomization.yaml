# outpace cluster credentials deploy/kubernetes/credentials
# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: outpace
resources:
  - namespace.yaml
  - coordinator.yaml
  - edge.yaml
  - bench.yaml

# A second coordinator needs Kubernetes 1.28. From outside, forward the Services coordinator and
# coordinator-2. On a running cluster, first run this, which keeps the volume with the models:
#   kubectl -n outpace delete statefulset/coordinator job/bench
# For a second coordinator, remove the two marks below.
# components:
#   - two-coordinators

# Name the registry to which you pushed the image of deploy/Dockerfile. A node keeps the image that
# it has pulled under a tag, so give every build of your own a new one.
images:
  - name: outpace
    newName: outpace
    newTag: 0.3.0

secretGenerator:
  - name: credentials
    files:
      - credentials/admin.token
      - credentials/edge.token
      - credentials/user.token
      - credentials/tls.crt
      - credentials/tls.key
