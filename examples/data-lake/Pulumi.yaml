name: data-lake
description: The stores of an order pipeline, in Kafka, Hive, HBase and Elasticsearch
runtime: nodejs
