name: "%name%"
description: An Oozie application
runtime: nodejs
