import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';

/** The system's Chromium: on the path, or named by CHROMIUM. */
export const launchChromium = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: ['--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });
