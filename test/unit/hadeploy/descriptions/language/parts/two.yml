vars: { deep: "${app}" }
