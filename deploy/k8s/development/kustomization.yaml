# Small silos, and Azurite in place of a storage account. Jobs and results go when its pod does.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: scclust-dev
resources:
  - ../base
  - azurite.yaml
secretGenerator:
  # The emulator's published account, which is no secret.
  - name: scclust-storage
    options: {disableNameSuffixHash: true}
    literals:
      - connection=UseDevelopmentStorage=true;DevelopmentStorageProxyUri=http://azurite
patches:
  - target: {kind: Deployment, name: scclust-silo}
    patch: |
      - op: replace
        path: /spec/template/spec/containers/0/resources
        value:
          requests: {cpu: 500m, memory: 1Gi}
          limits: {cpu: "1", memory: 2Gi}
      - {op: add, path: /spec/template/spec/containers/0/imagePullPolicy, value: IfNotPresent}
  - target: {kind: HorizontalPodAutoscaler}
    patch: |
      - {op: replace, path: /spec/maxReplicas, value: 3}
