name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: oven-sh/setup-bun@v2
        with:
          bun-version: 1.5.0
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: bun install --frozen-lockfile
      - run: bun run typecheck
      - run: bun test

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
      id-token: write
      attestations: write
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: oven-sh/setup-bun@v2
        with:
          bun-version: 1.5.0
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Check that the tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(bun --print 'require("./package.json").version')"
      - run: bun install --frozen-lockfile
      - run: bun run release
      # Only some of GitHub's plans attest in a private repository.
      - if: ${{ !github.event.repository.private }}
        uses: actions/attest@v4
        with:
          subject-path: dist/release/**/*.*
      # This comes before npm, so that a failure there does not hold it back.
      - name: Publish the release
        working-directory: dist/release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          tag=$GITHUB_REF_NAME
          mapfile -t files < <(find . -type f | sort)
          # A version such as 1.0.0-rc.1 is a prerelease; 1.0.0+build-7 is not.
          case "${tag%%+*}" in *-*) prerelease=true ;; *) prerelease=false ;; esac
          # The release may have been made on GitHub's page, or by an earlier run.
          state=$(gh release view "$tag" --json isDraft,isPrerelease,assets 2>/dev/null) || state=
          if jq -e .isPrerelease <<<"${state:-null}" >/dev/null; then prerelease=true; fi
          # The highest version is the latest, so a backport never is.
          others=$(gh release list --exclude-drafts --exclude-pre-releases --limit 1000 --json tagName --jq '.[].tagName')
          highest=$({ grep -vxF -e "$tag" <<<"$others" || true; "$prerelease" || echo "$tag"; } |
            sed -nE '/^v[0-9]+\.[0-9]+\.[0-9]+(\+.*)?$/p' | sort -V | tail -n 1)
          if [ "$highest" = "$tag" ]; then latest=true; else latest=false; fi
          if [ -z "$state" ]; then
            gh release create "$tag" --prerelease="$prerelease" --latest="$latest" --generate-notes "${files[@]}"
          elif jq -e '.isDraft or ($ARGS.positional - [.assets[].name] != [])' --args "${files[@]##*/}" <<<"$state" >/dev/null; then
            gh release upload "$tag" --clobber "${files[@]}"
            gh release edit "$tag" --draft=false --prerelease="$prerelease" --latest="$latest"
            [ "$latest" = true ] || [ -z "$highest" ] || gh release edit "$highest" --latest
          else
            echo "$tag has all its files already. To replace them, delete one and run this again."
          fi
      # To turn this on: publish the package once by hand, make this workflow its trusted publisher on npm with
      # "npm publish" among its allowed actions, name this repository as "repository" in package.json, and set the
      # repository variable PUBLISH_NPM to true.
      - name: Publish to npm
        if: vars.PUBLISH_NPM == 'true'
        run: |
          main=$(bun --print 'require("./package.json").name')
          version=${GITHUB_REF_NAME#v}
          case "${version%%+*}" in *-*) tag=next ;; *) tag= ;; esac
          # A backport must not become the latest. With no --tag, npm checks that too.
          latest=$(npm view "$main" dist-tags.latest 2>/dev/null) || latest=
          order=$(bun --print 'String(Bun.semver.order(...Bun.argv.slice(-2)))' "$version" "${latest:-$version}")
          [ "$order" != -1 ] || tag=backport
          # A run that is repeated passes over what it has published.
          [ -n "$(npm view "$main@$version" version 2>/dev/null)" ] ||
            npm publish ./dist/release/npm/*.tgz --access public ${tag:+--tag "$tag"}
