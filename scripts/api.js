// Rewrites the report of the public API from the built package.
import { apiReports, reportFolder } from './lib/api-report.js';
import { replaceFolder } from './lib/output.js';

replaceFolder(reportFolder, apiReports());
