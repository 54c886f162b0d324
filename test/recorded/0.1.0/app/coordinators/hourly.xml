<coordinator-app xmlns="uri:oozie:coordinator:0.4" name="recorded-${label}"
    frequency="60" start="2090-01-01T00:00Z" end="2091-01-01T00:00Z" timezone="UTC">
  <action><workflow><app-path>${nameNode}${applicationPath}/workflows/idle</app-path></workflow></action>
</coordinator-app>
