name: own-resource
description: A kind of resource that the package does not have, on its core
runtime: nodejs
