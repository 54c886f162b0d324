name: recorded
runtime: nodejs
