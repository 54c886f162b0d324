# Starts the sandbox, and points this shell and the dev stack at it. In the project's folder, run:  . ./sandbox.sh
PATH="$PWD/node_modules/.bin:$PATH"
pulumi-hadoop sandbox up hdfs yarn oozie &&
  sandbox_exports=$(pulumi-hadoop sandbox env) &&
  eval "$sandbox_exports" &&
  pulumi stack select --create dev &&
  pulumi config set --plaintext hadoop:cluster "$SANDBOX_CLUSTER" &&
  echo "This shell and the dev stack now use the sandbox."
