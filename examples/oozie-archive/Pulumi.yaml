name: oozie-archive
description: An Oozie application that is built once as a ZIP, and deployed unchanged to every stack
runtime: nodejs
