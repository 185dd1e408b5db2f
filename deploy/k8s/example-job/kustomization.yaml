apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: scclust
resources:
  - job.yaml
images:
  - {name: scclust, newTag: 0.1.0}
