import { writeFileAtomic } from '../../harness/files/atomic-file.js';
import { packagePath } from '../../harness/files/locations.js';
import { portReference } from './port-reference.js';

writeFileAtomic(packagePath('docs', 'ports.md'), portReference());
