apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: scclust-silo
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: scclust, app.kubernetes.io/component: silo}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: scclust, app.kubernetes.io/component: silo}
      ports:
        - port: silo
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: scclust, app.kubernetes.io/component: client}
      ports:
        - port: gateway
