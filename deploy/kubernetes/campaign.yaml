# A coordinator and four workers:  kubectl apply -f deploy/kubernetes/campaign.yaml
# Put campaign.yaml and the model on the volume first, and name your image below. Workers find each new coordinator pod
# through the ticket on the volume, so no Service is needed. Without OnRootMismatch, each mount would make the ticket
# readable by the group.
apiVersion: v1
kind: PersistentVolumeClaim
metadata: {name: plateau-campaign}
spec:
  accessModes: [ReadWriteMany]
  resources: {requests: {storage: 10Gi}}
---
apiVersion: batch/v1
kind: Job
metadata: {name: plateau-coordinator}
spec:
  backoffLimit: 100
  # The next pod waits for the last to let go of the folder.
  podReplacementPolicy: Failed
  podFailurePolicy:
    rules:
      - {action: FailJob, onExitCodes: {operator: In, values: [2, 3, 4, 5]}}
      - {action: Ignore, onExitCodes: {operator: In, values: [130]}}
  template:
    spec:
      restartPolicy: Never
      shareProcessNamespace: true
      securityContext: {runAsUser: 1000, runAsNonRoot: true, fsGroup: 1000, fsGroupChangePolicy: OnRootMismatch}
      containers:
        - name: plateau
          image: plateau
          args: [run, campaign.yaml, --out, out, --walkers, "0", --listen, "$(POD_IP):7700"]
          env: [{name: POD_IP, valueFrom: {fieldRef: {fieldPath: status.podIP}}}]
          resources: {requests: {cpu: "1", memory: 1Gi}}
          volumeMounts: [{name: campaign, mountPath: /campaign}]
      volumes: [{name: campaign, persistentVolumeClaim: {claimName: plateau-campaign}}]
---
apiVersion: batch/v1
kind: Job
metadata: {name: plateau-workers}
spec:
  parallelism: 4
  backoffLimit: 1000
  template:
    spec:
      restartPolicy: Never
      shareProcessNamespace: true
      securityContext: {runAsUser: 1000, runAsNonRoot: true, fsGroup: 1000, fsGroupChangePolicy: OnRootMismatch}
      containers:
        - name: plateau
          image: plateau
          args: [worker, --ticket, out/join.ticket, --walkers, "4"]
          resources: {requests: {cpu: "4", memory: 4Gi}, limits: {cpu: "4"}}
          volumeMounts: [{name: campaign, mountPath: /campaign}]
      volumes: [{name: campaign, persistentVolumeClaim: {claimName: plateau-campaign}}]
