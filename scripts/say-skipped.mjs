// The last step of `npm test`, so that a pass without the recordings is not taken for a whole one.
import { hasSharedData, sharedData } from '../src-main/testing/shared-data.ts';

if (!hasSharedData) {
  console.log(
    `Skipped: the tests on public recordings, which are not in ${sharedData()}. ` +
      'CONTRIBUTING.md says where to get them.',
  );
}
