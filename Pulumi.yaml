name: clickstream
description: The demo application of pulumi-hadoop
runtime: nodejs
main: examples/clickstream/index.ts
