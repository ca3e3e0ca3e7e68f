# On a tag such as v0.1.0, publishes the archive, the images and the chart. CONTRIBUTING.md says what to set up first.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
      - name: Check the tag and the registry
        env:
          REGISTRY: ${{ vars.REGISTRY }}
          HAS_PASSWORD: ${{ secrets.REGISTRY_PASSWORD != '' }}
        run: |
          version=$(mvn --batch-mode --quiet --non-recursive help:evaluate -Dexpression=project.version -DforceStdout)
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "::error::The tag is $GITHUB_REF_NAME, but the project's version is $version."
            exit 1
          fi
          if [[ $REGISTRY != */* ]]; then
            echo "::error::Set the repository's variable REGISTRY to a host and a path, such as registry.example/team."
            exit 1
          fi
          if [ "$HAS_PASSWORD" != true ]; then
            echo "::error::Set the repository's secret REGISTRY_PASSWORD."
            exit 1
          fi

  test:
    needs: check
    uses: ./.github/workflows/ci.yml

  publish:
    needs: test
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    permissions:
      contents: write
    env:
      REGISTRY: ${{ vars.REGISTRY }}
      PREFIX: ${{ vars.REGISTRY }}/longpole
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: graalvm/setup-graalvm@v1
        with:
          distribution: graalvm-community
          java-version: 25
          github-token: ${{ github.token }}
      - uses: azure/setup-helm@v4
      - run: echo "TAG=${GITHUB_REF_NAME#v}" >>"$GITHUB_ENV"

      # Everything is built before anything is published, so that a failed build publishes nothing.
      - name: Build the archive, the JVM images and the chart
        run: |
          mvn --batch-mode --no-transfer-progress package -DskipTests --projects distribution --also-make
          deploy/build-images
          mkdir "$RUNNER_TEMP/assets"
          cp "distribution/target/longpole-$TAG.tar.gz" "$RUNNER_TEMP/assets"
          .ci/package-chart "$RUNNER_TEMP/assets"
      - name: Build the native images
        run: |
          mvn --batch-mode --no-transfer-progress package -Dquick -DskipTests -Dnative --projects distribution --also-make
          TAG=$TAG-native deploy/build-images --native

      - name: Push the images and the chart
        env:
          LOGIN: ${{ vars.REGISTRY_USER || github.actor }}
          PASSWORD: ${{ secrets.REGISTRY_PASSWORD }}
        run: |
          docker login "${REGISTRY%%/*}" --username "$LOGIN" --password-stdin <<<"$PASSWORD"
          helm registry login "${REGISTRY%%/*}" --username "$LOGIN" --password-stdin <<<"$PASSWORD"
          for image in {broker,manager,mock,cli}:{"$TAG","$TAG-native"}; do
            docker push "$PREFIX-$image"
          done
          helm push "$RUNNER_TEMP/assets/longpole-$TAG.tgz" "oci://$REGISTRY/charts"
      - name: Publish the release
        working-directory: ${{ runner.temp }}/assets
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          mv "longpole-$TAG.tgz" "longpole-chart-$TAG.tgz"
          sha256sum longpole-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes longpole-* SHA256SUMS
