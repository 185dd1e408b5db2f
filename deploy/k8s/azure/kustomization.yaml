# For AKS with a storage account. Point the image at your registry: kustomize edit set image scclust=REGISTRY/scclust:0.1.0
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: scclust
resources:
  - ../base
images:
  - {name: scclust, newTag: 0.1.0}
patches:
  - target: {kind: Deployment, name: scclust-silo}
    patch: |
      - op: replace
        path: /spec/template/spec/containers/0/resources
        value:
          requests: {cpu: "8", memory: 32Gi}
          limits: {cpu: "8", memory: 32Gi}
      # A job survives the loss of any silo, so spot nodes will do.
      - op: add
        path: /spec/template/spec/tolerations
        value:
          - {key: kubernetes.azure.com/scalesetpriority, operator: Equal, value: spot, effect: NoSchedule}
  - target: {kind: HorizontalPodAutoscaler}
    patch: |
      - {op: replace, path: /spec/maxReplicas, value: 64}
