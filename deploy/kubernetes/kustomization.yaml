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

# For a second coordinator, remove the two marks below.
# components:
#   - two-coordinators

# Name the registry to which you pushed the image of deploy/Dockerfile.
images:
  - name: outpace
    newName: outpace
    newTag: latest

secretGenerator:
  - name: credentials
    files:
      - credentials/admin.token
      - credentials/edge.token
      - credentials/user.token
      - credentials/tls.crt
      - credentials/tls.key
