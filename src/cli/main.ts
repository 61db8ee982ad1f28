#!/usr/bin/env node
import { Command } from 'commander'
import { addFileCommands } from './files/index.js'
import { addLabCommands } from './lab/index.js'
import { addNodeCommands } from './node/index.js'

const program = new Command('trustmesh')
addNodeCommands(program)
addFileCommands(program)
addLabCommands(program)
await program.parseAsync()
