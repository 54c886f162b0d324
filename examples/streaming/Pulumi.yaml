name: streaming
description: A Spark job that runs for ever, launched from an edge node
runtime: nodejs
