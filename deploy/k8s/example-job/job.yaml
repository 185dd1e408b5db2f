# Clusters /data/counts on the volume scclust-data. If its pod dies, the next one finds the job still running.
apiVersion: batch/v1
kind: Job
metadata:
  name: scclust-run
spec:
  backoffLimit: 3
  podFailurePolicy:
    rules:
      # Status 2 means that the input or the options are at fault.
      - action: FailJob
        onExitCodes: {operator: In, values: [2]}
  template:
    metadata:
      labels: {app.kubernetes.io/name: scclust, app.kubernetes.io/component: client}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: client
          image: scclust
          command: [/app/scclust]
          args: [run, /data/counts, --out=/data/results, --deployment=scclust, --tls=/etc/scclust/tls]
          env:
            - name: SCCLUST_AZURE_STORAGE
              valueFrom:
                secretKeyRef: {name: scclust-storage, key: connection}
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: tls, mountPath: /etc/scclust/tls, readOnly: true}
            - {name: data, mountPath: /data}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: tls
          secret: {secretName: scclust-client-tls, defaultMode: 288}
        - name: data
          persistentVolumeClaim: {claimName: scclust-data}
        - name: scratch
          emptyDir: {}
