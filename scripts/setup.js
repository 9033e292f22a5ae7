import { setUp } from './lib/install.js';

setUp();
