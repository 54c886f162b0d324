name: oozie-builder
description: An Oozie application written in TypeScript
runtime: nodejs
