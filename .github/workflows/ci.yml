name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  # The runner's own engine, and with it the public base images.
  DOCKER_HOST: unix:///var/run/docker.sock

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        java: [17, 25]
        script: [run, slow]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
          cache: maven
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      # The tests of partitions make network namespaces.
      - run: sudo --preserve-env env PATH="$PATH" MAVEN_OPTS="-Duser.home=$HOME" .ci/${{ matrix.script }}
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: reports-${{ matrix.script }}-java-${{ matrix.java }}
          path: |
            */target/*-reports
            system-tests/target/program-*

  cluster:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        installs: [chart, demo]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - uses: azure/setup-helm@v4
      - uses: helm/kind-action@v1
        with:
          cluster_name: kind
      - run: mvn --batch-mode --no-transfer-progress package -Dquick -DskipTests --projects distribution --also-make
      - run: deploy/build-images
      - run: kind load docker-image localhost/longpole-{broker,manager,mock,cli}:local
      - run: KUBECONFIG=~/.kube/config .ci/cluster-test ${{ matrix.installs }}

  native:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: graalvm/setup-graalvm@v1
        with:
          distribution: graalvm-community
          java-version: 25
          cache: maven
          github-token: ${{ github.token }}
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: sudo --preserve-env env PATH="$PATH" MAVEN_OPTS="-Duser.home=$HOME" .ci/native
      - uses: actions/upload-artifact@v4
        with:
          name: executables-linux-x86_64
          path: distribution/target/unpacked/longpole/native
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: reports-native
          path: |
            system-tests/target/failsafe-reports
            system-tests/target/program-*
