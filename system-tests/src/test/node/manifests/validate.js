// Checks a JSON array of Kubernetes objects against the API's schemas, and prints one line for each that fails.
import { readFileSync } from "node:fs";

for (const object of JSON.parse(readFileSync(process.argv[2], "utf8"))) {
  const { apiVersion, kind, metadata } = object;
  const library = apiVersion.startsWith("monitoring.coreos.com/")
    ? "@kubernetes-models/prometheus-operator"
    : "kubernetes-models";
  try {
    const model = await import(`${library}/${apiVersion}/${kind}`);
    new model[kind](object).validate();
  } catch (error) {
    console.log(`${kind} ${metadata.name}: ${error.message}`);
  }
}
