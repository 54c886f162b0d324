# README.md says how to add hadoop:cluster.
config:
  "%name%:path": /apps/%name%/prod
  "%name%:properties":
    # The first deployment runs every hour since this time.
    start: "%prodStart%"
    output: /data/%name%/prod
