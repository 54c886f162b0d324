# sandbox.sh adds hadoop:cluster.
config:
  "%name%:path": /apps/%name%/dev
  "%name%:properties":
    start: "%devStart%"
    output: /data/%name%/dev
