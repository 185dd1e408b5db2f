apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: scclust-silo
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: scclust-silo}
  minReplicas: 2
  maxReplicas: 16
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 60}
  behavior:
    # Jobs have quiet stretches between fan-outs, and a silo that leaves takes its cache along.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - {type: Pods, value: 1, periodSeconds: 60}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: scclust-silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: scclust, app.kubernetes.io/component: silo}
